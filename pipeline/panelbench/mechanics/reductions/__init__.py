"""From measured signals to the few numbers that methods use."""
