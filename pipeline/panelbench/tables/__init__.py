"""Any table into typed, checked columns of the dictionary, in stored units."""
