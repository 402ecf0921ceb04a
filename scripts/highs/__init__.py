"""A case as a programme for SciPy's HiGHS, written from docs/model.md alone. It shares no code with Tailrace."""
