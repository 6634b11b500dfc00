-- A database as release 2.0.0 wrote it, but for its folder and host. Never change this file.
PRAGMA application_id = 1128813124;
PRAGMA user_version = 3;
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
  graph BLOB, numbering INTEGER NOT NULL DEFAULT 0, numbering_seed INTEGER, clique INTEGER);
INSERT INTO "instances" VALUES(1,5400773536281803320,'tree n=6 #1',0,'tree','n=6 weights=unit','n=6
weights=unit
',5274192906525198,4190777095871927152,6,5,2,1,NULL,0,NULL,NULL);
INSERT INTO "instances" VALUES(2,1691287110036236348,'jobs.csv',0,'file','','',NULL,517432531170021232,3,2,2,100,X'0302020301960102C801014B010161006200630000C0100040C02800C020C03000',0,NULL,NULL);
CREATE TABLE known_values (  -- as published, in the file's own units
  experiment TEXT NOT NULL,
  instance_key INTEGER NOT NULL,
  k INTEGER NOT NULL,     -- 0 for MSC
  best NUMERIC, bound NUMERIC,
  UNIQUE (experiment, instance_key, k));
INSERT INTO "known_values" VALUES('old',1691287110036236348,0,6.25,6);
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
  cpu TEXT, host TEXT, system TEXT, cores INTEGER, memory_kb INTEGER, seed INTEGER);
INSERT INTO "launches" VALUES(1,3065337158081344652,'old','2027-01-02 09:34:24.121','old.ini','[experiment]
tune = tree
[instances.tree]
n = 6
[instances.jobs]
files = jobs.csv
known = best.csv
[algorithm.msc-ilp]
time_limit = 50, 60
description = solves it exactly
[algorithm.msc-greedy]
time_limit = 50
','.',NULL,2,6,6,'2.0.0','a09e6982a808','cc (Debian 12.2.0-14+deb12u1) 12.2.0','-O2','GLPK 5.0, SQLite 3.40.1, zlib 1.2.13','Intel(R) Xeon(R) Processor @ 2.80GHz','host','Linux 7.3.0-fc-v793 x86_64',2,24681188,1);
INSERT INTO "launches" VALUES(2,1690592785469606391,'old','2027-01-02 09:34:24.264','old.ini','[experiment]
tune = tree
[instances.tree]
n = 6
[instances.jobs]
files = jobs.csv
known = best.csv
[algorithm.msc-ilp]
time_limit = 50, 60
description = solves it exactly
','.',NULL,2,4,4,'2.0.0','a09e6982a808','cc (Debian 12.2.0-14+deb12u1) 12.2.0','-O2','GLPK 5.0, SQLite 3.40.1, zlib 1.2.13','Intel(R) Xeon(R) Processor @ 2.80GHz','host','Linux 7.3.0-fc-v793 x86_64',2,24681188,1);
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
  solution TEXT, revision INTEGER NOT NULL DEFAULT 1, fingerprint INTEGER, files TEXT, timings INTEGER NOT NULL DEFAULT 1, claimed_bound INTEGER, claimed_guarantee REAL, claimed_seconds REAL, trusted INTEGER NOT NULL DEFAULT 0, counted INTEGER NOT NULL DEFAULT 1, judged TEXT, clock TEXT NOT NULL DEFAULT 'cpu', elapsed_seconds REAL, threads INTEGER DEFAULT 1, trace TEXT,          -- a JSON array: the colour of each vertex
  UNIQUE (instance, key));
INSERT INTO "runs" VALUES(1,1,6971790345364726046,1,0,'tree','msc-ilp','msc-ilp','msc','exact','complete=off model=reduced','model=reduced
complete=off
',NULL,NULL,NULL,NULL,1,3682834299514179,50.0,NULL,'optimal',8,8,NULL,1.0,0,3.28e-06,3.89654599985078675672e-03,0.000235,1900,'{}',NULL,'[2,1,1,1,2,1]',6,NULL,NULL,3,NULL,NULL,NULL,0,1,NULL,'cpu',2.90799926006002351641e-06,1,'[[0.000001718,null,6],[0.000002745,null,8],[0.00000303,8,8],[0.00000328,8,8]]');
INSERT INTO "runs" VALUES(2,1,7202322964972326031,1,0,'tree','msc-ilp','msc-ilp','msc','exact','complete=off model=reduced','model=reduced
complete=off
',NULL,NULL,NULL,NULL,1,3682834299514179,60.0,NULL,'optimal',8,8,NULL,1.0,0,2.245e-06,4.42067999756545759737e-04,0.000213,1900,'{}',NULL,'[2,1,1,1,2,1]',6,NULL,NULL,3,NULL,NULL,NULL,0,1,NULL,'cpu',1.98599991563241928815e-06,1,'[[0.000001119,null,6],[0.000001828,null,8],[0.000002063,8,8],[0.000002245,8,8]]');
INSERT INTO "runs" VALUES(3,1,1177753063895203925,1,0,'tree','msc-greedy','msc-greedy','msc','approximation','complete=off polish=off ties=degree','polish=off
complete=off
ties=degree
',NULL,NULL,NULL,NULL,1,1858090732857056,50.0,NULL,'ok',8,NULL,NULL,4.0,0,2.01e-06,0.000982278999799746,0.000176,2156,'{}',NULL,'[2,1,1,1,2,1]',2,NULL,NULL,3,NULL,NULL,NULL,0,0,NULL,'cpu',1.7389993445249274373e-06,1,NULL);
INSERT INTO "runs" VALUES(4,2,8685368206380669633,1,0,'jobs','msc-ilp','msc-ilp','msc','exact','complete=off model=reduced','model=reduced
complete=off
',NULL,NULL,NULL,NULL,1,4669469895508066,50.0,NULL,'optimal',625,625,NULL,1.0,0,2.085e-06,1.05198900018876884132e-03,1.61999999999999980387e-04,1900,'{}',NULL,'[1,2,1]',6,NULL,NULL,3,NULL,NULL,NULL,0,1,NULL,'cpu',1.83200063474942e-06,1,'[[0.000000929,null,4.25],[0.000001689,null,6.25],[0.000001887,6.25,6.25],[0.000002085,6.25,6.25]]');
INSERT INTO "runs" VALUES(5,2,2335652932378165038,1,0,'jobs','msc-ilp','msc-ilp','msc','exact','complete=off model=reduced','model=reduced
complete=off
',NULL,NULL,NULL,NULL,1,4669469895508066,60.0,NULL,'optimal',625,625,NULL,1.0,0,2.045e-06,5.11432199982664315029e-03,0.000208,1896,'{}',NULL,'[1,2,1]',6,NULL,NULL,3,NULL,NULL,NULL,0,1,NULL,'cpu',1.78799928107764571905e-06,1,'[[0.000000934,null,4.25],[0.000001693,null,6.25],[0.00000189,6.25,6.25],[0.000002045,6.25,6.25]]');
INSERT INTO "runs" VALUES(6,2,1561135087624397150,1,0,'jobs','msc-greedy','msc-greedy','msc','approximation','complete=off polish=off ties=degree','polish=off
complete=off
ties=degree
',NULL,NULL,NULL,NULL,1,8937023594499727,50.0,NULL,'ok',625,NULL,NULL,2.0,0,1.545e-06,4.07720000112021807581e-04,1.30999999999999985813e-04,1900,'{}',NULL,'[1,2,1]',2,NULL,NULL,3,NULL,NULL,NULL,0,0,NULL,'cpu',1.28800002130446955561e-06,1,NULL);
CREATE TABLE sections (
  experiment TEXT NOT NULL,
  kind TEXT NOT NULL,     -- 'instances' or 'algorithm'
  name TEXT NOT NULL,
  description TEXT,
  tuning INTEGER NOT NULL DEFAULT 0,        -- the key tune names it
  varies_limit INTEGER NOT NULL DEFAULT 0,  -- its time_limit is a list
  UNIQUE (experiment, kind, name));
INSERT INTO "sections" VALUES('old','instances','tree',NULL,1,0);
INSERT INTO "sections" VALUES('old','instances','jobs',NULL,0,0);
INSERT INTO "sections" VALUES('old','algorithm','msc-ilp','solves it exactly',0,1);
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
    ifnull(fingerprint, revision) AS version FROM runs
    WHERE counted AND NOT for_reference),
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
  i.family, i.n, i.m, i.omega, r.algorithm,
  CASE WHEN a.varies_limit THEN ltrim(printf('%s time_limit=%.15g', r.params, r.time_limit))
    ELSE r.params END AS params,
  r.k, r.eps, r.c, r.seed, r.status,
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
  r.claimed_guarantee, r.claimed_seconds, r.trusted,
  r.counted, r.elapsed_seconds, r.clock, r.threads,
  r.memory_limit_kb / 1024.0 AS memory_limit, r.trace,
  p.best AS known_best, p.bound AS known_bound, ifnull(t.tuning, 0) AS tuning,
  ifnull(i.omega, i.clique) AS clique_number
FROM runs r JOIN instances i ON i.id = r.instance JOIN launches s ON s.id = r.launch
  LEFT JOIN best_known b ON b.instance = r.instance AND b.problem = r.problem AND b.k IS r.k
  LEFT JOIN known_values p ON p.experiment = s.experiment AND p.instance_key = i.key
    AND p.k = ifnull(r.k, 0)
  LEFT JOIN sections t ON t.experiment = s.experiment AND t.kind = 'instances'
    AND t.name = r.instance_set
  LEFT JOIN sections a ON a.experiment = s.experiment AND a.kind = 'algorithm'
    AND a.name = r.label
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
