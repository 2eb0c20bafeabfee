"""From a result to one semantic HTML document, and from that to each format."""
