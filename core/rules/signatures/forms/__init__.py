"""The forms that a signature comes in. Each is read into an `Envelope`, and judged elsewhere."""
