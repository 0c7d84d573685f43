"""Tools for a grammar's author: files of examples, and random texts."""
