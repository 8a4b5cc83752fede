"""Scripts that build, package and check the project."""
