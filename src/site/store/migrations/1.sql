-- Times are milliseconds since 1970, and points are hundredths.

CREATE TABLE users (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    role TEXT NOT NULL,
    -- Argon2, in the PHC form.
    password_hash TEXT NOT NULL,
    created_at INTEGER NOT NULL
) STRICT;

-- Sign-ins and tokens. Only the digest of each secret is kept.
CREATE TABLE credentials (
    digest TEXT PRIMARY KEY,
    user TEXT NOT NULL REFERENCES users,
    kind TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    expires_at INTEGER
) STRICT;
CREATE INDEX credentials_by_user ON credentials (user);


CREATE TABLE submissions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    user TEXT NOT NULL REFERENCES users,
    problem TEXT NOT NULL,
    -- NULL for practice.
    assignment TEXT,
    received_at INTEGER NOT NULL,
    -- queued, judged or done. That one is running is known only to the site that runs it.
    state TEXT NOT NULL,
    -- These three repeat the report, so that lists and marks need not read it.
    verdict TEXT,
    score INTEGER,
    max_score INTEGER
) STRICT;
CREATE INDEX submissions_by_user ON submissions (user, problem);
CREATE INDEX submissions_by_assignment ON submissions (assignment, problem);
CREATE INDEX submissions_unfinished ON submissions (id) WHERE state != 'done';

-- The sources, as they were handed in.
CREATE TABLE submission_files (
    submission INTEGER NOT NULL REFERENCES submissions,
    name TEXT NOT NULL,
    content BLOB NOT NULL,
    PRIMARY KEY (submission, name)
) STRICT;

-- The JSON report, hidden tests included.
CREATE TABLE reports (
    submission INTEGER PRIMARY KEY REFERENCES submissions,
    report TEXT NOT NULL
) STRICT;


-- What instructors and assistants have changed.
CREATE TABLE changes (
    id INTEGER PRIMARY KEY,
    made_at INTEGER NOT NULL,
    user TEXT NOT NULL,
    assignment TEXT,
    description TEXT NOT NULL
) STRICT;
