"""How much the form takes on. The limits on a file's contents are those of `inputs`."""

REQUEST_BYTES = 40 * 2**20
FIELDS = 2000  # and files, in one request
WORKERS = range(2, 9)  # by the number of cores. With two, a slow job never stands alone in the way
WAITING = 60  # requests, beyond those at work
SECONDS = 60  # for a report or a check
CLASS_SECONDS = 300  # for a job on a whole table
VARIANTS = 200  # in a batch, a new table or a bank of questions
PAPERS = 300  # in a gradebook
RETRY_SECONDS = 10
