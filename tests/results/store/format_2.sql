-- A database as release 1.1.0 wrote it. Never change this file after that release.
PRAGMA application_id = 1128813124;
PRAGMA user_version = 2;
BEGIN TRANSACTION;
CREATE TABLE file_warnings (
  experiment TEXT NOT NULL,
  file TEXT NOT NULL,     -- or the command that printed the graphs
  message TEXT NOT NULL,
  UNIQUE (experiment, file, message));
INSERT INTO "file_warnings" VALUES('old','g.col','g.col:4: dropped 1 self-loop');
CREATE TABLE instances (
  id INTEGER PRIMARY KEY,
  key INTEGER NOT NULL UNIQUE,
  name TEXT NOT NULL,
  superseded INTEGER NOT NULL DEFAULT 0,  -- another graph now has this name
  family TEXT NOT NULL,   -- or 'file' or 'command'
  params TEXT NOT NULL,
  settings TEXT NOT NULL, -- the same, one name=value to a line
  seed INTEGER,
  hash INTEGER,           -- of the packed graph; NULL if it could not be made
  n INTEGER, m INTEGER,
  omega INTEGER,          -- NULL unless chordal
  scale INTEGER NOT NULL, -- stored weights are the file's times this power of ten
  graph BLOB, numbering INTEGER NOT NULL DEFAULT 0, numbering_seed INTEGER);
INSERT INTO "instances" VALUES(1,8160466048647140849,'g.col numbering 1',0,'file','','',NULL,5865463044749196204,3,2,2,1,X'030200000101020101010101',1,4192806953634168);
INSERT INTO "instances" VALUES(2,5989565657790591301,'g.col numbering 2',0,'file','','',NULL,5865463044749196204,3,2,2,1,X'030200000101020101010101',2,4878049203695708);
CREATE TABLE launches (
  id INTEGER PRIMARY KEY,
  key INTEGER NOT NULL UNIQUE,
  experiment TEXT NOT NULL,
  started TEXT NOT NULL,  -- UTC
  spec_path TEXT,
  spec TEXT,              -- the experiment file
  folder TEXT,            -- where its commands run
  shard TEXT,             -- I/N
  jobs INTEGER,
  planned INTEGER,        -- runs of the grid, or of this shard
  stored INTEGER,         -- how many of those the database held at its last commit
  version TEXT, git_commit TEXT, compiler TEXT, flags TEXT, libraries TEXT,
  cpu TEXT, host TEXT, system TEXT);
INSERT INTO "launches" VALUES(1,1420781717928512617,'old','2026-12-20 05:01:52.521','old.ini','[instances.mine]
files = g.col
renumberings = 2
[algorithm.msc-greedy]
[algorithm.own]
command = sh own.sh log
',NULL,NULL,1,4,4,'1.1.0','unknown','cc','-O2 -g','GLPK 5.0, SQLite 3.40.1, zlib 1.2.13','a CPU',NULL,NULL);
CREATE TABLE outputs (
  experiment TEXT NOT NULL,
  kind TEXT NOT NULL,     -- 'table' or 'plot'
  name TEXT NOT NULL,
  position INTEGER NOT NULL,  -- of the section in its file
  key TEXT, value TEXT);
CREATE TABLE runs (
  id INTEGER PRIMARY KEY,
  instance INTEGER NOT NULL REFERENCES instances,
  key INTEGER NOT NULL,
  launch INTEGER NOT NULL REFERENCES launches,
  for_reference INTEGER NOT NULL,  -- not of the grid: it only supplies a bound
  instance_set TEXT NOT NULL, label TEXT NOT NULL, algorithm TEXT NOT NULL,
  problem TEXT NOT NULL, kind TEXT NOT NULL,
  params TEXT NOT NULL, settings TEXT NOT NULL, command TEXT,
  k INTEGER, eps REAL, c REAL, repeat INTEGER NOT NULL, seed INTEGER NOT NULL,
  time_limit REAL, memory_limit_kb INTEGER,
  status TEXT NOT NULL,
  objective INTEGER, bound INTEGER, lp_value REAL,  -- times the instance's scale
  guarantee REAL, in_expectation INTEGER NOT NULL,
  seconds REAL, wall_seconds REAL, cpu_seconds REAL, peak_kb INTEGER,
  details TEXT NOT NULL, message TEXT,
  solution TEXT, revision INTEGER NOT NULL DEFAULT 1, fingerprint INTEGER, files TEXT, timings INTEGER NOT NULL DEFAULT 1, claimed_bound INTEGER, claimed_guarantee REAL, claimed_seconds REAL, trusted INTEGER NOT NULL DEFAULT 0,          -- a JSON array: the colour of each vertex
  UNIQUE (instance, key));
INSERT INTO "runs" VALUES(1,1,2498491102325149257,1,0,'mine','msc-greedy','msc-greedy','msc','approximation','complete=off polish=off','polish=off
complete=off
',NULL,NULL,NULL,NULL,1,4472365401157054,600.0,NULL,'ok',4,NULL,NULL,4.0,0,1.55299994730739854276e-06,7.41608999760501319542e-04,0.000399,1224,'{}',NULL,'[1,1,2]',1,NULL,NULL,3,NULL,NULL,NULL,0);
INSERT INTO "runs" VALUES(2,1,4623649052254597029,1,0,'mine','own','own','msc','external','','','sh own.sh log',NULL,NULL,NULL,1,209880801651108,600.0,NULL,'ok',6,NULL,NULL,NULL,0,3.09649900009389966726e-03,3.09649900009389966726e-03,1.55399999999999982591e-03,1612,'{}',NULL,'[1,2,3]',1,53679721376411,'own.sh',1,NULL,NULL,NULL,0);
INSERT INTO "runs" VALUES(3,2,631813980428461005,1,0,'mine','msc-greedy','msc-greedy','msc','approximation','complete=off polish=off','polish=off
complete=off
',NULL,NULL,NULL,NULL,1,6162217006398744,600.0,NULL,'ok',4,NULL,NULL,4.0,0,1.46299998959875665605e-06,8.01640999725350411608e-04,3.68999999999999970384e-04,1236,'{}',NULL,'[1,1,2]',1,NULL,NULL,3,NULL,NULL,NULL,0);
INSERT INTO "runs" VALUES(4,2,2246393730326334194,1,0,'mine','own','own','msc','external','','','sh own.sh log',NULL,NULL,NULL,1,3725136854182801,600.0,NULL,'ok',6,NULL,NULL,NULL,0,1.5729550000287417788e-03,1.5729550000287417788e-03,0.001374,1596,'{}',NULL,'[1,2,3]',1,53679721376411,'own.sh',1,NULL,NULL,NULL,0);
INSERT INTO "runs" VALUES(1000000001,1,1485981907888381859,1,1,'mine','reference','msc-lagrange','msc','approximation','complete=off gap=0.0001 polish=off simd=on','gap=0.0001
simd=on
polish=off
complete=off
',NULL,NULL,NULL,NULL,1,1,600.0,NULL,'optimal',4,4,NULL,NULL,0,1.15419998110155574977e-05,0.000566270000035729,0.000381,1512,'{"stop":"gap","steps":25,"certified_gap":0}',NULL,'[1,1,2]',1,NULL,NULL,3,NULL,NULL,NULL,0);
INSERT INTO "runs" VALUES(1000000003,2,1485981907888381859,1,1,'mine','reference','msc-lagrange','msc','approximation','complete=off gap=0.0001 polish=off simd=on','gap=0.0001
simd=on
polish=off
complete=off
',NULL,NULL,NULL,NULL,1,1,600.0,NULL,'optimal',4,4,NULL,NULL,0,1.1111000276287086308e-05,5.57513999865477671846e-04,0.000355,1512,'{"stop":"gap","steps":25,"certified_gap":0}',NULL,'[1,1,2]',1,NULL,NULL,3,NULL,NULL,NULL,0);
CREATE TABLE written_files (  -- by a command, and so left out of its fingerprint
  experiment TEXT NOT NULL,
  file TEXT NOT NULL,
  UNIQUE (experiment, file));
INSERT INTO "written_files" VALUES('old','log');
CREATE INDEX instances_by_name ON instances (name);
CREATE INDEX runs_by_question ON runs (instance, problem, k, objective, bound);
CREATE INDEX runs_by_trust ON runs (instance) WHERE trusted;
CREATE VIEW best_known AS
SELECT b.instance, b.problem, b.k, first_run, b.objective, b.bound,
  CASE WHEN sense * b.objective < sense * b.bound THEN NULL
    WHEN NOT has_trusted THEN b.bound
    ELSE ifnull((SELECT sense * max(sense * claimed_bound) FROM runs t
      WHERE t.instance = b.instance AND t.problem = b.problem AND t.k IS b.k AND trusted
      AND ifnull(sense * claimed_bound > sense * b.bound, 1)
      AND ifnull(sense * claimed_bound <= sense * b.objective, 1)), b.bound) END AS reference
FROM (SELECT instance, problem, k, min(id) AS first_run,
  CASE problem WHEN 'msc' THEN 1 ELSE -1 END AS sense,
  EXISTS (SELECT 1 FROM runs t WHERE t.instance = r.instance AND trusted) AS has_trusted,
  CASE problem WHEN 'msc' THEN min(objective) ELSE max(objective) END AS objective,
  CASE problem WHEN 'msc' THEN max(bound) ELSE min(bound) END AS bound
  FROM runs r GROUP BY instance, problem, k) b;
CREATE VIEW mixed_algorithms AS
WITH variants AS (SELECT DISTINCT algorithm, command, settings, files,
    ifnull(fingerprint, revision) AS version FROM runs WHERE NOT for_reference),
  tails AS (SELECT *, CASE WHEN command IS NULL AND instr(settings, 'oracle=')
    THEN substr(settings, instr(settings, 'oracle=')) END AS tail FROM variants)
SELECT algorithm FROM variants GROUP BY algorithm
  HAVING count(DISTINCT ifnull(command, '')) > 1
    OR (count(command) > 0 AND count(DISTINCT files IS NULL) > 1)
UNION SELECT algorithm FROM variants GROUP BY algorithm, settings
  HAVING count(DISTINCT version) > 1
UNION SELECT algorithm FROM tails
  GROUP BY algorithm, files, substr(tail, 1, instr(tail, char(10)))
  HAVING count(DISTINCT version) > 1;
CREATE VIEW run_results AS
SELECT s.experiment, CASE WHEN i.superseded THEN printf('%s@%08x', i.name, i.key & 0xffffffff) ELSE i.name END AS instance,
  i.family, i.n, i.m, i.omega, r.algorithm, r.params, r.k, r.eps, r.c, r.seed, r.status,
  CASE i.scale WHEN 1 THEN r.objective ELSE 1.0 * r.objective / i.scale END AS objective,
  CASE i.scale WHEN 1 THEN r.bound ELSE 1.0 * r.bound / i.scale END AS bound,
  CASE i.scale WHEN 1 THEN b.reference ELSE 1.0 * b.reference / i.scale END AS reference,
  CASE WHEN b.reference IS NULL THEN NULL WHEN b.reference IS NOT b.bound THEN 'claimed'
    WHEN b.reference = b.objective THEN 'optimum' ELSE 'bound' END AS reference_kind,
  CASE WHEN r.objective = b.reference THEN 1.0 ELSE 1.0 * r.objective / b.reference END AS ratio,
  r.guarantee, r.seconds, r.peak_kb,
  r.id AS run, i.id AS instance_id, r.label, r.instance_set, i.params AS instance_params,
  r.problem, r.kind, r.repeat, r.lp_value / i.scale AS lp_value,
  CASE WHEN r.lp_value = b.reference THEN 1.0 ELSE 1.0 * r.lp_value / b.reference END AS lp_ratio,
  r.in_expectation, r.details, r.message, r.wall_seconds, r.cpu_seconds, s.cpu,
  printf('%s %s, %s, %s', s.version, s.git_commit, s.compiler, s.flags) AS build,
  i.seed AS instance_seed, r.time_limit,
  CASE WHEN r.command IS NULL THEN r.revision END AS revision,
  CASE WHEN r.fingerprint NOT NULL THEN printf('%012x', r.fingerprint) END AS fingerprint,
  CASE WHEN r.algorithm NOT IN mixed_algorithms THEN NULL
    WHEN r.command IS NULL AND r.fingerprint IS NULL THEN 'revision ' || r.revision
    WHEN r.fingerprint IS NULL THEN 'unknown version of ' || r.command
    ELSE printf('version %012x', r.fingerprint) END AS version,
  i.numbering, CASE WHEN i.numbering = 0 THEN CASE WHEN i.superseded THEN printf('%s@%08x', i.name, i.key & 0xffffffff) ELSE i.name END
    WHEN i.superseded THEN printf('%s@%08x', CASE i.numbering WHEN 0 THEN i.name ELSE substr(i.name, 1, length(i.name) - length(' numbering ' || i.numbering)) END, i.hash & 0xffffffff)
    ELSE CASE i.numbering WHEN 0 THEN i.name ELSE substr(i.name, 1, length(i.name) - length(' numbering ' || i.numbering)) END END AS graph,
  r.timings, CASE i.scale WHEN 1 THEN r.claimed_bound ELSE 1.0 * r.claimed_bound / i.scale END AS claimed_bound,
  r.claimed_guarantee, r.claimed_seconds, r.trusted
FROM runs r JOIN instances i ON i.id = r.instance JOIN launches s ON s.id = r.launch
  LEFT JOIN best_known b ON b.instance = r.instance AND b.problem = r.problem AND b.k IS r.k
WHERE NOT r.for_reference;
CREATE VIEW reference_sources AS
SELECT CASE WHEN i.superseded THEN printf('%s@%08x', i.name, i.key & 0xffffffff) ELSE i.name END AS instance,
  i.id AS instance_id, b.problem, b.k, CASE i.scale WHEN 1 THEN b.reference ELSE 1.0 * b.reference / i.scale END AS reference,
  CASE WHEN b.reference IS NULL THEN NULL WHEN b.reference IS NOT b.bound THEN 'claimed'
    WHEN b.reference = b.objective THEN 'optimum' ELSE 'bound' END AS reference_kind,
  r.id AS run, r.algorithm, r.params, r.status, r.for_reference
FROM best_known b JOIN instances i ON i.id = b.instance
  JOIN runs r ON r.id = (SELECT min(id) FROM runs WHERE instance = b.instance
    AND problem = b.problem AND k IS b.k AND b.reference =
      CASE WHEN b.reference IS b.bound THEN bound WHEN trusted THEN claimed_bound END);
COMMIT;
