"""Setting and marking the Vitebsk coursework: new variants, the task sheet, Moodle questions and the checker."""
