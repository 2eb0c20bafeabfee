"""For a class: blanks, new variants, the key, Moodle, and checking answers."""
