"""What tests and benchmarks share: independent pricers, seeded contracts, and a private LibreOffice."""
