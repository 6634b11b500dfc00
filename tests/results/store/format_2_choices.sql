-- A database as release 1.1.0 wrote it, but for its folder and host. Never change this file.
PRAGMA application_id = 1128813124;
PRAGMA user_version = 2;
BEGIN TRANSACTION;
CREATE TABLE file_warnings (
  experiment TEXT NOT NULL,
  file TEXT NOT NULL,     -- or the command that printed the graphs
  message TEXT NOT NULL,
  UNIQUE (experiment, file, message));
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
INSERT INTO "instances" VALUES(1,470758662546583658,'tree-model n=12 weights=uniform:1:100 #1',0,'tree-model','method=growing n=12 s=0.35 size=4 weights=uniform:1:100','n=12
method=growing
size=4
s=0.35
weights=uniform:1:100
',459725256393148,4595124573508213057,12,51,10,1,NULL,0,NULL);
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
INSERT INTO "launches" VALUES(1,6941712084028453497,'old','2027-01-02 09:02:00.212','old.ini','[experiment]
reference = none
[instances.tree-model]
n = 12
weights = uniform:1:100
[algorithm.msc-lp]
coloring = first-fit, by-weight
[algorithm.msc-concat]
[algorithm.msc-ilp]
','.',NULL,1,4,4,'1.1.0','b5081722ae13','cc (Debian 12.2.0-14+deb12u1) 12.2.0','-O2 -g','GLPK 5.0, SQLite 3.40.1, zlib 1.2.13','Intel(R) Xeon(R) Processor @ 2.80GHz','host','Linux 7.3.0-fc-v793 x86_64');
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
INSERT INTO "runs" VALUES(1,1,5530105993552471125,1,0,'tree-model','msc-lp','msc-lp','msc','approximation','coloring=first-fit complete=off eps=0 gamma=1 oracle=mkcs-certified polish=off rounding=derandomized','eps=0
rounding=derandomized
oracle=mkcs-certified
gamma=1
polish=off
complete=off
coloring=first-fit
',NULL,NULL,0.0,3.59112147666862213668e+00,1,1136693278442614,600.0,NULL,'optimal',1845,1845,1845.0,1.79556073833431129038e+00,0,1.21136999950977042317e-04,0.00693673600017064,8.52999999999999917142e-04,3732,'{"c":3.591121476668622,"rho":1,"lp_rounds":1,"lp_cuts":0,"h":2.8903176785315865}',NULL,'[9,6,8,7,2,1,1,3,4,10,1,5]',5,NULL,NULL,3,NULL,NULL,NULL,0);
INSERT INTO "runs" VALUES(2,1,4433079886264838552,1,0,'tree-model','msc-lp','msc-lp','msc','approximation','coloring=by-weight complete=off eps=0 gamma=1 oracle=mkcs-certified polish=off rounding=derandomized','eps=0
rounding=derandomized
oracle=mkcs-certified
gamma=1
polish=off
complete=off
coloring=by-weight
',NULL,NULL,0.0,3.59112147666862213668e+00,1,2238006240824779,600.0,NULL,'optimal',1845,1845,1845.0,1.79556073833431129038e+00,0,1.61808000484597869217e-04,1.11699500030226772651e-03,0.000985,3732,'{"c":3.591121476668622,"rho":1,"lp_rounds":1,"lp_cuts":0,"h":2.8903176785315865}',NULL,'[9,6,8,7,2,1,1,3,4,10,1,5]',5,NULL,NULL,3,NULL,NULL,NULL,0);
INSERT INTO "runs" VALUES(3,1,3174815017905839168,1,0,'tree-model','msc-concat','msc-concat','msc','approximation','coloring=first-fit complete=off eps=0 gamma=1 oracle=mkcs-certified polish=off rounding=derandomized','eps=0
rounding=derandomized
oracle=mkcs-certified
gamma=1
polish=off
complete=off
coloring=first-fit
',NULL,NULL,0.0,3.59112147666862213668e+00,1,7903779305449588,600.0,NULL,'ok',1845,NULL,NULL,1.79556073833431129038e+00,0,1.21068000225932337343e-04,6.7571839999800431542e-03,8.61999999999999919064e-04,3776,'{"rho":1,"c":3.591121476668622,"h":1.0553947939251431}',NULL,'[9,6,8,7,2,1,1,3,4,10,1,5]',4,NULL,NULL,3,NULL,NULL,NULL,0);
INSERT INTO "runs" VALUES(4,1,1246677182357982640,1,0,'tree-model','msc-ilp','msc-ilp','msc','exact','complete=off model=reduced','model=reduced
complete=off
',NULL,NULL,NULL,NULL,1,7284855139965316,600.0,NULL,'optimal',1845,1845,NULL,1.0,0,7.29040002624969929456e-05,4.43661099961900617927e-03,0.000508,1848,'{}',NULL,'[9,5,8,7,2,1,1,3,4,10,1,6]',5,NULL,NULL,3,NULL,NULL,NULL,0);
CREATE TABLE written_files (  -- by a command, and so left out of its fingerprint
  experiment TEXT NOT NULL,
  file TEXT NOT NULL,
  UNIQUE (experiment, file));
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
