"""The pages' shared parts and the command line. Nothing here is a public Python interface."""
