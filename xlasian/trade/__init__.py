"""What is owned: options, their fixings, and legs with quantities."""
