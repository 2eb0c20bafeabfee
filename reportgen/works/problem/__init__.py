"""Problems as books set them: named `parameters`, several `cases`, and an unknown to `find`.

All three stand above the kinds. A kind only ever sees a plain record, in which each `$NAME` has been replaced.
"""
