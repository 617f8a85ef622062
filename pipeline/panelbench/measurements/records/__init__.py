"""Records of compression tests: from an export to the peak load, stiffness and buckling load."""
