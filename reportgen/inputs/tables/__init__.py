"""Cells → records. `reading` runs the stages in order: outline, finding, selecting, joining, notes, applying."""
