-- A database as release 1.0.0 wrote it, but for its folder and host. Never change this file.
PRAGMA application_id = 1128813124;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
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
  graph BLOB);
INSERT INTO "instances" VALUES(1,470758662546583658,'tree-model n=12 weights=uniform:1:100 #1',0,'tree-model','method=growing n=12 s=0.35 size=4 weights=uniform:1:100','n=12
method=growing
size=4
s=0.35
weights=uniform:1:100
',459725256393148,4595124573508213057,12,51,10,1,NULL);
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
INSERT INTO "launches" VALUES(1,90350853034699691,'old','2027-01-02 09:02:49.675','old.ini','[experiment]
reference = none
[instances.tree-model]
n = 12
weights = uniform:1:100
[algorithm.msc-lp]
eps = 0.2
c = 2, 5
[algorithm.msc-concat]
[algorithm.msc-ilp]
','.',NULL,2,4,4,'1.0.0','unknown','cc (Debian 12.2.0-14+deb12u1) 12.2.0','-O1','GLPK 5.0, SQLite 3.40.1, zlib 1.2.13','Intel(R) Xeon(R) Processor @ 2.80GHz','host','Linux 7.3.0-fc-v793 x86_64');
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
  solution TEXT,          -- a JSON array: the colour of each vertex
  UNIQUE (instance, key));
INSERT INTO "runs" VALUES(1,1,3314335216516782635,1,0,'tree-model','msc-lp','msc-lp','msc','approximation','c=2 complete=off eps=0.2 gamma=1 oracle=mkcs-certified polish=off rounding=derandomized','eps=0.2
c=2
rounding=derandomized
oracle=mkcs-certified
gamma=1
polish=off
complete=off
',NULL,NULL,0.2,2.0,1,8745269893476050,600.0,NULL,'ok',2166,1845,1845.0,2.885390081777926774e+00,0,3.5345900050742784515e-04,9.13827999283967074006e-04,0.000575,3448,'{"c":2,"rho":0.8,"lp_rounds":1,"lp_cuts":0,"h":1.8708286933869707}',NULL,'[13,7,12,8,2,1,1,3,5,14,1,6]');
INSERT INTO "runs" VALUES(2,1,8137690910063437233,1,0,'tree-model','msc-lp','msc-lp','msc','approximation','c=5 complete=off eps=0.2 gamma=1 oracle=mkcs-certified polish=off rounding=derandomized','eps=0.2
c=5
rounding=derandomized
oracle=mkcs-certified
gamma=1
polish=off
complete=off
',NULL,NULL,0.2,5.0,1,3864426833852328,600.0,NULL,'optimal',1845,1845,1845.0,6.71578507141185599999e+15,0,3.26430999848525971174e-04,7.16620999810402281582e-04,0.000615,3316,'{"c":5,"rho":0.8,"lp_rounds":1,"lp_cuts":0,"h":2.4494897427831783}',NULL,'[9,6,8,7,2,1,1,3,4,10,1,5]');
INSERT INTO "runs" VALUES(3,1,3174815017905839168,1,0,'tree-model','msc-concat','msc-concat','msc','approximation','complete=off eps=0 gamma=1 oracle=mkcs-certified polish=off rounding=derandomized','eps=0
rounding=derandomized
oracle=mkcs-certified
gamma=1
polish=off
complete=off
',NULL,NULL,0.0,3.59112147666862213668e+00,1,7903779305449588,600.0,NULL,'ok',1845,NULL,NULL,1.79556073833431129038e+00,0,3.13808000100834760814e-04,8.61015000737097579985e-04,0.000549,3420,'{"rho":1,"c":3.591121476668622,"h":1.0553947939251431}',NULL,'[9,6,8,7,2,1,1,3,4,10,1,5]');
INSERT INTO "runs" VALUES(4,1,1246677182357982640,1,0,'tree-model','msc-ilp','msc-ilp','msc','exact','complete=off model=reduced','model=reduced
complete=off
',NULL,NULL,NULL,NULL,1,7284855139965316,600.0,NULL,'optimal',1845,1845,NULL,1.0,0,1.43025999932433478534e-04,3.15847199999552685767e-03,0.000305,1576,'{}',NULL,'[9,5,8,7,2,1,1,3,4,10,1,6]');
CREATE INDEX instances_by_name ON instances (name);
CREATE INDEX runs_by_question ON runs (instance, problem, k, objective, bound);
CREATE VIEW best_known AS
SELECT instance, problem, k, first_run, objective, bound,
  CASE WHEN (CASE problem WHEN 'msc' THEN objective < bound ELSE objective > bound END)
    THEN NULL ELSE bound END AS reference
FROM (SELECT instance, problem, k, min(id) AS first_run,
  CASE problem WHEN 'msc' THEN min(objective) ELSE max(objective) END AS objective,
  CASE problem WHEN 'msc' THEN max(bound) ELSE min(bound) END AS bound
  FROM runs GROUP BY instance, problem, k);
CREATE VIEW run_results AS
SELECT s.experiment, CASE WHEN i.superseded THEN printf('%s@%08x', i.name, i.key & 0xffffffff) ELSE i.name END AS instance,
  i.family, i.n, i.m, i.omega, r.algorithm, r.params, r.k, r.eps, r.c, r.seed, r.status,
  CASE i.scale WHEN 1 THEN r.objective ELSE 1.0 * r.objective / i.scale END AS objective,
  CASE i.scale WHEN 1 THEN r.bound ELSE 1.0 * r.bound / i.scale END AS bound,
  CASE i.scale WHEN 1 THEN b.reference ELSE 1.0 * b.reference / i.scale END AS reference,
  CASE WHEN b.reference = b.objective THEN 'optimum'
    WHEN b.reference IS NOT NULL THEN 'bound' END AS reference_kind,
  CASE WHEN r.objective = b.reference THEN 1.0 ELSE 1.0 * r.objective / b.reference END AS ratio,
  r.guarantee, r.seconds, r.peak_kb,
  r.id AS run, i.id AS instance_id, r.label, r.instance_set, i.params AS instance_params,
  r.problem, r.kind, r.repeat, r.lp_value / i.scale AS lp_value,
  CASE WHEN r.lp_value = b.reference THEN 1.0 ELSE 1.0 * r.lp_value / b.reference END AS lp_ratio,
  r.in_expectation, r.details, r.message, r.wall_seconds, r.cpu_seconds, s.cpu,
  printf('%s %s, %s, %s', s.version, s.git_commit, s.compiler, s.flags) AS build,
  i.seed AS instance_seed, r.time_limit
FROM runs r JOIN instances i ON i.id = r.instance JOIN launches s ON s.id = r.launch
  LEFT JOIN best_known b ON b.instance = r.instance AND b.problem = r.problem AND b.k IS r.k
WHERE NOT r.for_reference;
CREATE VIEW reference_sources AS
SELECT CASE WHEN i.superseded THEN printf('%s@%08x', i.name, i.key & 0xffffffff) ELSE i.name END AS instance,
  i.id AS instance_id, b.problem, b.k, CASE i.scale WHEN 1 THEN b.reference ELSE 1.0 * b.reference / i.scale END AS reference,
  CASE WHEN b.reference = b.objective THEN 'optimum' ELSE 'bound' END AS reference_kind,
  r.id AS run, r.algorithm, r.params, r.status, r.for_reference
FROM best_known b JOIN instances i ON i.id = b.instance
  JOIN runs r ON r.id = (SELECT min(id) FROM runs WHERE instance = b.instance
    AND problem = b.problem AND k IS b.k AND bound = b.reference);
COMMIT;
