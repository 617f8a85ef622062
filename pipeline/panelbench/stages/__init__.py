"""The stages of the pipeline and the workspace: the only code that knows where files lie."""
