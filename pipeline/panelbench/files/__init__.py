"""Any text or spreadsheet file into named columns with units. Knows nothing of panels."""
