"""Results in a notebook: what each shows as HTML, and what it draws. `panelbench.notebook` loads them."""
