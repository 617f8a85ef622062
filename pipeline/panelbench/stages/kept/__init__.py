"""The parts of its earlier results that a stage keeps, because nothing that they rest on has changed."""
