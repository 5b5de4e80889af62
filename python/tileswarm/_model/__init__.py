"""From a `Model` class to a table that the engine runs."""
