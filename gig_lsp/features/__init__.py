"""What an editor shows, as plain data over offsets."""
