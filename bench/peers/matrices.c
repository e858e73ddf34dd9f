/* A ⊗ B, or the star of A, in doubles. Usage: matrices SIZE A [B]; prints the result as CSV. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static double *load(const char *path, int n) {
  FILE *file = fopen(path, "r");
  double *a = (double *)malloc(sizeof(double) * n * n);
  for (int i = 0; i < n * n; i++) {
    if (fscanf(file, "%lf", &a[i]) != 1) exit(2);
  }
  return a;
}

static void add_row(int n, double *__restrict into, double factor, const double *__restrict row) {
  for (int j = 0; j < n; j++) into[j] = factor + row[j] > into[j] ? factor + row[j] : into[j];
}

int main(int argc, char **argv) {
  if (argc < 3) return 2;
  int n = atoi(argv[1]);
  double *a = load(argv[2], n), *c = a;
  if (argc > 3) {
    double *b = load(argv[3], n);
    c = (double *)malloc(sizeof(double) * n * n);
    for (int i = 0; i < n * n; i++) c[i] = -INFINITY;
    for (int i = 0; i < n; i++) {
      for (int k = 0; k < n; k++) add_row(n, c + i * n, a[i * n + k], b + k * n);
    }
  } else {
    for (int k = 0; k < n; k++) {
      a[k * n + k] = 0;
      for (int i = 0; i < n; i++) {
        if (i != k) add_row(n, a + i * n, a[i * n + k], a + k * n);
      }
    }
  }
  for (int i = 0; i < n * n; i++) printf("%ld%c", (long)c[i], (i + 1) % n ? ',' : '\n');
}
