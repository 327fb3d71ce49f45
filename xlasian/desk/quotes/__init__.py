"""Forwards, past prices, vols and smiles, read as a screen lists them and laid out for the open days."""
