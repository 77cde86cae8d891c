-- A site's database at version 1: two judged submissions, a rejudging of them, and one that waits.
-- The example student's credentials, which serve nowhere else:
-- password: cr9t-dez7-appd
-- token: z6b74mhug2u236upvyh22yn94x3g4w256h8h6mdf
PRAGMA foreign_keys = OFF;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE changes (
    id INTEGER PRIMARY KEY,
    made_at INTEGER NOT NULL,
    user TEXT NOT NULL,
    assignment TEXT,
    description TEXT NOT NULL
) STRICT;
INSERT INTO "changes" VALUES(1,1797844072213,'example-owner',NULL,'started rejudging sum');
CREATE TABLE credentials (
    digest TEXT PRIMARY KEY,
    user TEXT NOT NULL REFERENCES users,
    kind TEXT NOT NULL,
    label TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    expires_at INTEGER
) STRICT;
INSERT INTO "credentials" VALUES('f43231011af4c29c8c097b5e08cb05a2456a92c6662cd75fdcda4a71f8043a2d','example-a','token','judge users',1797844070916,NULL);
INSERT INTO "credentials" VALUES('50817d6f3d6e0a9aeaac69e076f5230779f3268200c38cfd48936cfbff15b289','example-owner','token','judge users',1797844070947,NULL);
CREATE TABLE hints_shown (
    user TEXT NOT NULL REFERENCES users ON DELETE CASCADE,
    problem TEXT NOT NULL,
    count INTEGER NOT NULL,
    PRIMARY KEY (user, problem)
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
INSERT INTO "rejudged" VALUES(1,1,'AC',10000,10000,0,1,'{"schema":1,"problem":"sum","language":"c","file":"a.c","files":["a.c"],"needs_look":[],"verdict":"AC","score":100,"max_score":100,"message":"","compile":{"ok":true,"message":""},"groups":[{"name":"tests","verdict":"AC","score":100,"max_score":100,"hidden":false}],"tests":[{"name":"1","group":"tests","verdict":"AC","share":1.0,"cpu_ms":1.01,"wall_ms":1.29,"memory_kib":20680,"message":""}],"notes":[],"counterexample":null,"hints":[],"mistake":null,"crash":null,"growth":null}');
INSERT INTO "rejudged" VALUES(2,1,'WA',0,10000,0,1,'{"schema":1,"problem":"sum","language":"c","file":"a.c","files":["a.c"],"needs_look":[],"verdict":"WA","score":0,"max_score":100,"message":"","compile":{"ok":true,"message":""},"groups":[{"name":"tests","verdict":"WA","score":0,"max_score":100,"hidden":false}],"tests":[{"name":"1","group":"tests","verdict":"WA","share":0.0,"cpu_ms":1.05,"wall_ms":1.33,"memory_kib":20680,"message":"line 1, token 1: expected `5`, got `6`","evidence":{"input":"2 3\n","input_bytes":4,"difference":{"line":1,"token":1,"summary":"line 1, token 1: expected `5`, got `6`","before":"","expected":"5\n","actual":"6\n"},"output":"","stderr":""}}],"notes":[],"counterexample":{"input":"2 3\n","expected":"5\n","checked":false,"actual":"6\n","verdict":"WA","message":"line 1, token 1: expected `5`, got `6`","explain":null},"hints":[],"mistake":null,"crash":null,"growth":null}');
CREATE TABLE rejudgings (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    problem TEXT NOT NULL UNIQUE,
    version TEXT NOT NULL,
    -- It was given up, since the problem changed again.
    is_outdated INTEGER NOT NULL DEFAULT 0
) STRICT;
INSERT INTO "rejudgings" VALUES(1,'sum','ff9bc60e6d62813e835b4ae1e1e679fccdfee6e573be60d5046ed1ff3100d684',0);
CREATE TABLE reports (
    submission INTEGER PRIMARY KEY REFERENCES submissions,
    report TEXT NOT NULL
) STRICT;
INSERT INTO "reports" VALUES(1,'{"schema":1,"problem":"sum","language":"c","file":"a.c","files":["a.c"],"needs_look":[],"verdict":"AC","score":100,"max_score":100,"message":"","compile":{"ok":true,"message":""},"groups":[{"name":"tests","verdict":"AC","score":100,"max_score":100,"hidden":false}],"tests":[{"name":"1","group":"tests","verdict":"AC","share":1.0,"cpu_ms":1.01,"wall_ms":1.29,"memory_kib":20680,"message":""}],"notes":[],"counterexample":null,"hints":[],"mistake":null,"crash":null,"growth":null}');
INSERT INTO "reports" VALUES(2,'{"schema":1,"problem":"sum","language":"c","file":"a.c","files":["a.c"],"needs_look":[],"verdict":"WA","score":0,"max_score":100,"message":"","compile":{"ok":true,"message":""},"groups":[{"name":"tests","verdict":"WA","score":0,"max_score":100,"hidden":false}],"tests":[{"name":"1","group":"tests","verdict":"WA","share":0.0,"cpu_ms":1.05,"wall_ms":1.33,"memory_kib":20680,"message":"line 1, token 1: expected `5`, got `6`","evidence":{"input":"2 3\n","input_bytes":4,"difference":{"line":1,"token":1,"summary":"line 1, token 1: expected `5`, got `6`","before":"","expected":"5\n","actual":"6\n"},"output":"","stderr":""}}],"notes":[],"counterexample":{"input":"2 3\n","expected":"5\n","checked":false,"actual":"6\n","verdict":"WA","message":"line 1, token 1: expected `5`, got `6`","explain":null},"hints":[],"mistake":null,"crash":null,"growth":null}');
CREATE TABLE sign_up (code TEXT NOT NULL) STRICT;
CREATE TABLE submission_files (
    submission INTEGER NOT NULL REFERENCES submissions,
    name TEXT NOT NULL,
    content BLOB NOT NULL,
    PRIMARY KEY (submission, name)
) STRICT;
INSERT INTO "submission_files" VALUES(1,'a.c',X'23696E636C756465203C737464696F2E683E0A696E74206D61696E28766F696429207B207075747328223522293B207D0A');
INSERT INTO "submission_files" VALUES(2,'a.c',X'23696E636C756465203C737464696F2E683E0A696E74206D61696E28766F696429207B207075747328223622293B207D0A');
INSERT INTO "submission_files" VALUES(3,'a.c',X'23696E636C756465203C737464696F2E683E0A696E74206D61696E28766F696429207B207075747328223522293B2072657475726E20303B207D0A');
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
INSERT INTO "submissions" VALUES(1,'example-a','sum',NULL,1797844071016,'done','AC',10000,10000,0,'ff9bc60e6d62813e835b4ae1e1e679fccdfee6e573be60d5046ed1ff3100d684',1,49);
INSERT INTO "submissions" VALUES(2,'example-a','sum',NULL,1797844071567,'done','WA',0,10000,0,'ff9bc60e6d62813e835b4ae1e1e679fccdfee6e573be60d5046ed1ff3100d684',2,49);
INSERT INTO "submissions" VALUES(3,'example-a','sum',NULL,1797844072257,'queued',NULL,NULL,NULL,0,NULL,0,59);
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
INSERT INTO "users" VALUES('example-a','example-a','example-a','student',NULL,'$argon2id$v=19$m=512,t=1,p=1$NzJteXp4YnpmdTJpZng4ZW14cXRreWR2$9dtJr3goDo3DRQVciZjXz4oiXcnKLvMJlxS9A367/Dk',1,0,0,NULL,1797844070915);
INSERT INTO "users" VALUES('example-owner','example-owner','example-owner','instructor',NULL,'$argon2id$v=19$m=512,t=1,p=1$dWs1eHFpaTRkM2NnZDJqcmNuOXNnMmRo$rDwhgsFEqvZHUwPXghH96Yta3wMU9IrHH/r2ckKYanQ',1,0,0,NULL,1797844070947);
CREATE INDEX credentials_by_user ON credentials (user);
CREATE INDEX submissions_by_user ON submissions
    (user, problem, id, assignment, received_at, state, verdict, score, max_score, needs_look);
CREATE INDEX submissions_by_assignment ON submissions (assignment, problem);
CREATE INDEX submissions_unfinished ON submissions (id) WHERE state != 'done';
CREATE INDEX submissions_by_hour ON submissions (user, received_at, bytes);
CREATE INDEX submissions_by_version ON submissions (problem, version);
CREATE INDEX submissions_failed ON submissions (id) WHERE verdict = 'JE';
CREATE INDEX rejudged_by_verdict ON rejudged (rejudging, verdict);
CREATE INDEX submissions_by_user_and_age ON submissions (user, id);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('submissions',3);
INSERT INTO "sqlite_sequence" VALUES('rejudgings',1);
COMMIT;
