"""What a table must satisfy. Each rule is defined once, and run by Great Expectations or by pandas alone."""
