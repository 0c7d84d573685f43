"""Files and configuration: which language a file has, and the grammar that goes with it now."""
