-- Times are milliseconds since 1970, and points are hundredths.

CREATE TABLE users (
    id TEXT PRIMARY KEY,
    -- The id without its case, by which a sign-in finds it.
    key TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL,
    role TEXT NOT NULL,
    email TEXT,
    -- Argon2, in the PHC form.
    password_hash TEXT NOT NULL,
    has_first_password INTEGER NOT NULL DEFAULT FALSE,
    is_disabled INTEGER NOT NULL DEFAULT FALSE,
    -- They made the account themselves, with the join code.
    has_joined INTEGER NOT NULL DEFAULT FALSE,
    signed_in_at INTEGER,
    created_at INTEGER NOT NULL
) STRICT;

-- It has one row while sign-up is open. The instructor's page shows the code, so it is not hashed.
CREATE TABLE sign_up (code TEXT NOT NULL) STRICT;

-- Sign-ins and tokens. Only the digest of each secret is kept.
CREATE TABLE credentials (
    digest TEXT PRIMARY KEY,
    user TEXT NOT NULL REFERENCES users,
    kind TEXT NOT NULL,
    label TEXT NOT NULL,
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
    -- queued, judged or done; or revised, which is shown as done but has a new verdict to diagnose.
    -- That one is running is known only to the site that runs it.
    state TEXT NOT NULL,
    -- These four repeat the report, so that lists and marks need not read it.
    verdict TEXT,
    score INTEGER,
    max_score INTEGER,
    needs_look INTEGER NOT NULL DEFAULT FALSE,
    -- A hash of the problem and the compilers' settings that it was judged on, if they loaded.
    version TEXT,
    -- How many verdicts it has had, so that slow work on an earlier one replaces no later one.
    revision INTEGER NOT NULL DEFAULT 0,
    -- The size of its files together.
    bytes INTEGER NOT NULL DEFAULT 0
) STRICT;
-- It holds all that a mark needs, since one user's rows lie all over the table.
CREATE INDEX submissions_by_user ON submissions
    (user, problem, id, assignment, received_at, state, verdict, score, max_score, needs_look);
CREATE INDEX submissions_by_assignment ON submissions (assignment, problem);
CREATE INDEX submissions_unfinished ON submissions (id) WHERE state != 'done';
CREATE INDEX submissions_by_hour ON submissions (user, received_at, bytes);
CREATE INDEX submissions_by_version ON submissions (problem, version);
CREATE INDEX submissions_failed ON submissions (id) WHERE verdict = 'JE';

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

-- A problem's submissions that are being judged again. They count only once that is applied.
CREATE TABLE rejudgings (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    problem TEXT NOT NULL UNIQUE,
    version TEXT NOT NULL,
    -- It was given up, since the problem changed again.
    is_outdated INTEGER NOT NULL DEFAULT 0
) STRICT;

CREATE TABLE rejudged (
    submission INTEGER PRIMARY KEY REFERENCES submissions,
    rejudging INTEGER NOT NULL REFERENCES rejudgings ON DELETE CASCADE,
    -- The rest are NULL until it has been judged again.
    verdict TEXT,
    score INTEGER,
    max_score INTEGER,
    needs_look INTEGER,
    is_diagnosed INTEGER,
    report TEXT
) STRICT;
CREATE INDEX rejudged_by_verdict ON rejudged (rejudging, verdict);


-- How many of a problem's hints a user has asked for.
CREATE TABLE hints_shown (
    user TEXT NOT NULL REFERENCES users ON DELETE CASCADE,
    problem TEXT NOT NULL,
    count INTEGER NOT NULL,
    PRIMARY KEY (user, problem)
) STRICT;
-- For a page of one user's attempts at all problems.
CREATE INDEX submissions_by_user_and_age ON submissions (user, id);


-- What instructors and assistants have changed.
CREATE TABLE changes (
    id INTEGER PRIMARY KEY,
    made_at INTEGER NOT NULL,
    user TEXT NOT NULL,
    assignment TEXT,
    description TEXT NOT NULL
) STRICT;
