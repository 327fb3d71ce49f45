"""What an exchange settles: calendars, expiries and the terms of each market."""
