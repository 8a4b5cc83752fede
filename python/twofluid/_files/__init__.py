"""Our own files: cases, results and checkpoints."""
