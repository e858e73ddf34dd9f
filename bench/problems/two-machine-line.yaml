# A flow shop of two machines with an unlimited buffer.
# mean = 3 with a=1/2,b=1/2: paint is the largest, over j, of the cutting of the jobs up to j plus the painting of those
# from j on. By the law of large numbers that grows at the larger of the two mean loads, 3 and 5/2.
kind: smpl
states: [cut, paint]
output: { paint: paint }
modes:
  a: { next: { cut: cut + 5, paint: "max(cut', paint) + 2" } }
  b: { next: { cut: cut + 1, paint: "max(cut', paint) + 3" } }
