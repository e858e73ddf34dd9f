# A flow shop of three machines with unlimited buffers, and three types of job.
# best = 23/11: every job adds 23 to 4·(load of saw) + 4·(load of drill) + 3·(load of paint), so one load is at least
# 23/11 per job. aaaabbbbccc repeated loads each machine with 23. The mean at a=4/11,b=4/11,c=3/11 is the same.
kind: smpl
states: [saw, drill, paint]
output: { paint: paint }
modes:
  a: { next: { saw: saw + 4, drill: "max(saw', drill) + 1", paint: "max(drill', paint) + 1" } }
  b: { next: { saw: saw + 1, drill: "max(saw', drill) + 4", paint: "max(drill', paint) + 1" } }
  c: { next: { saw: saw + 1, drill: "max(saw', drill) + 1", paint: "max(drill', paint) + 5" } }
