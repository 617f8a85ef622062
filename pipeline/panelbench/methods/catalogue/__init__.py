"""One module for each published method or family. The registry finds the `METHODS` of each."""
