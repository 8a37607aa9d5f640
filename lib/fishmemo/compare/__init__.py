"""What changed between two built reports, or two folders of them."""
