"""The reading layer: bytes → text → cells → quantities. Every refusal names its place."""
