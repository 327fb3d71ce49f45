"""One average price option by date, or a monthly strip of them."""
