/** The systems of PHCpack's database that `phc -b` finishes in 10 s. `npm run bench -- --part qualifyingSystems` lists them. */
export const SYSTEMS: readonly string[] = `
  assur44 boon butcher butcher8 butcher8b butemb3 camera1s caprasse caprasse_new cassou chandra4 chandra5 chandra6
  chemequ chemequs chemkin cohn2 cohn3 comb3000 comb3000s conform1 cpdm5 cyclic3 cyclic5 cyclic6 cyclic7 cyclic7q d1
  des18_3 des22_24 discret3s eco5 eco6 eco7 eco8 extcyc5 extcyc6 extcyc7 fbremb2 fbrfive12 fbrfive4 fourbar game4two
  game5two game6two gaukwa2 gaukwa3 geneig heart i1 ipp ipp2 katsura5 katsura6 katsura7 katsura8 kin1 kinema
  kotsireas ku10 lorentz lumped mickey mickeyq noon3 noon4 noon5 pb601 pb601es pb601vs proddeco puma quadfor2
  quadgrid rabmo rbpl rbpl24 rbpl24es rbpl24s redcyc5 redcyc6 redcyc7 redeco5 redeco6 redeco7 redeco8 rediff3 reimer5
  robspat rose s9_1 sendra solotarev sparse5 speer tangents0 tangents1 tangents2 trinks utbikker wood wright
`
  .trim()
  .split(/\s+/);
