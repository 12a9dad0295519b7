"""What a slide is made of. Start reading at `blocks`."""
