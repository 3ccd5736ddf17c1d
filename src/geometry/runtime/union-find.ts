/** Disjoint sets over 0 … n − 1. A set's root is its lowest member. */
export class UnionFind {
  /** `parents` is overwritten, and its length is n. */
  constructor(private readonly parents: Int32Array) {
    for (let i = 0; i < parents.length; i++) parents[i] = i;
  }

  find(member: number): number {
    const { parents } = this;
    let at = member;
    while (parents[at] !== at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }

  /** False if the two were in one set already. */
  join(a: number, b: number): boolean {
    const rootA = this.find(a);
    const rootB = this.find(b);
    if (rootA < rootB) this.parents[rootB] = rootA;
    else this.parents[rootA] = rootB;
    return rootA !== rootB;
  }
}
