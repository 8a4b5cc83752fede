"""The release, which the C# project and the packages read too."""


__version__ = "0.1.0"
