"""What all readers of rows share: feeding, scanning and counting the rows, and gathering runs."""
