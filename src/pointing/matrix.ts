/** A 3×3 matrix, as an array of rows. */
export type Matrix = number[][];
export type Vector = readonly number[];

/** R1, R2 or R3: rotates the frame by `angle` radians about that axis. */
export function rotation(axis: 1 | 2 | 3, angle: number): Matrix {
  const matrix = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const first = axis % 3;
  const second = (axis + 1) % 3;
  matrix[first][first] = matrix[second][second] = Math.cos(angle);
  matrix[first][second] = Math.sin(angle);
  matrix[second][first] = -Math.sin(angle);
  return matrix;
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function norm(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

export function scaled(a: Vector, factor: number): Vector {
  return [factor * a[0], factor * a[1], factor * a[2]];
}

/** a + factor × b. */
export function addScaled(a: Vector, b: Vector, factor = 1): Vector {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

export function transform(matrix: Matrix, vector: Vector): number[] {
  return [dot(matrix[0], vector), dot(matrix[1], vector), dot(matrix[2], vector)];
}

export function transposed(matrix: Matrix): Matrix {
  return matrix.map((_, column) => [matrix[0][column], matrix[1][column], matrix[2][column]]);
}

export function product(...factors: Matrix[]): Matrix {
  return factors.reduceRight((right, left) => {
    const columns = transposed(right);
    return left.map((row) => transform(columns, row));
  });
}
