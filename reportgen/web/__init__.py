"""The form in the browser: a second face of `jobs`."""
