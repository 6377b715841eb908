// seedrandom's own types cover only its index, which brings six more generators.
declare module 'seedrandom/lib/alea.js' {
  export default function alea(seed: string): () => number;
}
