/* x(k) = A ⊗ x(k−1) from 0 in doubles. Usage: dense MATRIX SIZE STEPS; prints the last state. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Column by column, so that the compiler can use SIMD without reordering a reduction. */
static void step(int n, const double *__restrict columns, const double *__restrict x, double *__restrict next) {
  for (int i = 0; i < n; i++) next[i] = -INFINITY;
  for (int j = 0; j < n; j++) {
    for (int i = 0; i < n; i++) {
      double sum = columns[j * n + i] + x[j];
      next[i] = sum > next[i] ? sum : next[i];
    }
  }
}

int main(int argc, char **argv) {
  if (argc != 4) return 2;
  FILE *file = fopen(argv[1], "r");
  int n = atoi(argv[2]), steps = atoi(argv[3]);
  double *columns = (double *)aligned_alloc(64, sizeof(double) * n * n);
  double *x = (double *)calloc(n, sizeof(double)), *next = (double *)calloc(n, sizeof(double));
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < n; j++) {
      if (fscanf(file, "%lf", &columns[j * n + i]) != 1) return 2;
    }
  }
  for (int k = 0; k < steps; k++) {
    step(n, columns, x, next);
    double *old = x;
    x = next;
    next = old;
  }
  for (int i = 0; i < n; i++) printf("%.0f%c", x[i], i + 1 < n ? ' ' : '\n');
}
