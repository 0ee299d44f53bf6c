"""What rules are compiled to: small steps, each of which says where to go on if it holds, and where if it does not."""
