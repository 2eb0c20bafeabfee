"""The form's limits. The limits on a file's contents are those of `inputs`."""

REQUEST_BYTES = 40 * 2**20
FIELDS = 2000  # and files, in one request
WORKERS = range(2, 9)  # one a core; at least two, so that one slow job does not block the rest
WAITING = 60  # requests queued for a worker
SECONDS = 60  # for a report or a check
CLASS_SECONDS = 300  # for a job on a whole table
VARIANTS = 200  # in a batch, a new table or a bank of questions
PAPERS = 300  # in a gradebook
RETRY_SECONDS = 10
