"""What rules call. It is all plain Python, which the compiler inlines and the debug mode runs."""
