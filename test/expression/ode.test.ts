import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ParseError, parseOde, solve } from '../../src/index.js';
import { expectClose } from './helpers.js';

const read = (text) => parseOde(text.replaceAll(';', '\n'));
const ratesAtStart = (text) => {
  const { system, start } = read(text);
  return [...system.evaluate(start)];
};

const MODEL = `# A gene that represses itself, with two stages
PARAM  Beta=4, K = 1 n=2
number decay=0.5
!gain=BETA*decay
hill(s,k)=k^n/(k^n+s^n)
dM/dt = flux - decay*m
p' = m - \\
   P
flux=gain*HILL(p,K)
aux total=m+p+ran(1)*t
wave=sin(t)
init m=1
P(0)=2
set fast {decay=3}
b m-m'
@ total=50, meth=cvode
done
Any text may follow.`;

describe('a model', () => {
  it.each([
    ['as it is', MODEL],
    ['from Windows', `\ufeff${MODEL.replaceAll('\n', '\r\n')}`],
    ['with CR line ends', MODEL.replaceAll('\n', '\r')],
  ])('%s', (_, text) => {
    const { system, start } = parseOde(text);
    expect([system.variables, system.parameters, [...start]]).toEqual([['M', 'p'], { Beta: 4, K: 1, n: 2 }, [1, 2]]);
    expectClose([...system.evaluate(start)], [2 / 5 - 0.5, -1]);
    expectClose([...solve(system.withParameters({ Beta: 10 }), start).x], [2, 2], 1e-9);
  });
});

// The values are those that XPPAUT 6.11 gives.
it.each([
  ['2^3^2', 64],
  ['-2**2', -4],
  ['1+1<3', 2],
  ['3<1+3', 3],
  ['2*2<3', 2],
  ['2<3^2', 1],
  ['3^2<4', 0],
  ['-1<0', 0],
  ['3>2>1', 0],
  ['2==1+1', 1],
  ['1|1&0', 1],
  ['1|0+1', 2],
  ['1-2|0', 1],
  ['1&2*3', 3],
  ['2*3&1', 1],
  ['-a&1', 1],
  ['not(0)*3', 3],
  ['not(0)^0', 0],
  ['mod(-1,3)', 2],
  ['mod(1,-3)', 1],
  ['mod(-1,-3)', -4],
  ['heav(0)+sign(0)+flr(-1.5)', -1],
  ['log(10)', Math.LN10],
  ['3*if(1)then(2)else(3)^2', 12],
  ["sum(1.7,3.7)of(i')", 6],
  ["sum(3,1)of(i')", 0],
  ["sum(-1.5,0)of(i'^2+1)", 3],
  ['shift(a,1)', 7],
  ['1.e+1+.5e-1+PI', 10.05 + Math.PI],
])('%s is %d', (formula, value) => expectClose(ratesAtStart(`par a=2,b=7;x'=${formula}`), [value]));

it.each([
  ["x[3..4]'=[j*2]+[j-5]^2+2[j]", [6 - 4 + 23, 8 - 1 + 24]],
  ['dx[1..2]/dt=x[j]*a[j+1];par a[2..3]=3;x[1..2](0)=[j]', [3, 6]],
  ["%[1..2];x[j]'=[j];y[j]'=x[j];%;init x[1..2]=5,y[j]=0", [1, 5, 2, 5]],
  ["u[0..2]'=sum(0,2)of(shift(u0,i')*shift(w0,i'));w[0..2]=[j];z=t;i u1=3,u2=1", [5, 5, 5]],
  ["x'=shift(x,1);z=4;y'=x;init y=3 x=2;x(0)=7", [3, 7]],
  ["x'=p+d+done1+e+i;p =1;d=2;done1=3;par e=4,i", [10]],
  ["x'=sech(2)+floor(1.5)+gamma;sech(t)=t;floor(max1)=flr(max1);n gamma=4", [7]],
  ["x'=dx/dt;par dx=6,dt=2", [3]],
  ["x'=2*-3 # a note;#y'=1+\\;2", [-6]],
  ["x'=1;@ meth=d,meth=euler;d;y'=2", [1]],
])('%s', (text, rates) => expectClose(ratesAtStart(text), rates));

it.each([
  ["x'=-delay(x,1);x(0)=1-t", /^Delays/, 1],
  ["x'=1;u(t)=int{exp(-t)#u}", /^Integrals/, 2],
  ["x'=1;volt u=x", /^Volterra/, 2],
  ["wiener w;x'=w", /^Noise/, 1],
  ["x'=z;z=f(1);f(a)=normal(0,a)", /^Noise/, 3],
  ["x'=1;global 1 x-1 {x=0}", /^Resets/, 2],
  ["x'=s;s=a*sin(t);par a=0", /^Forcing/, 2],
  ['x(t+1)=x/2', /^Maps/, 1],
  ["x'=x/2;@ total=9,METHOD=Disc", /^Maps/, 2],
  ["x'=x/2;@ meth=0", /^Maps/, 2],
  ["x'=y;0=x+y;solv y=1", /^Algebraic/, 2],
  ["x'=1;markov z 2", /^Markov/, 2],
  ["x'=1;table w w.tab", /^Tables/, 2],
  ["x'=y;y=0;export {x} {y}", /^Calls/, 3],
  ["x'=1;#include more.inc", /Other files/, 2],
  ["x'=a;par a=1/4", /no formula/, 2],
  ["x'=a;par a=0,5", /decimal point/, 2],
  ["x'=1;x(0)=2*3", /no formula/, 2],
  ["x'=a;!a=f(1);f(b)=b*x", /depends on the variable x/, 2],
  ["x'=a;par a=1,A=2", /declared twice/, 2],
  ["x'=1;init y=1", /has no rate/, 2],
  ["x'=alpah;par alpha=1", /Did you mean "alpha"/, 1],
  ["x[1..2]'=[2*j]", /as an index/, 1],
  ["x[1..2]'=shift(x[j],1)", /reaches past/, 1],
  ["x'=shift(x,x)", /fixed value/, 1],
  ["a=b;b=a;x'=a", /defined by itself/, 3],
  ["# \\alpha is 2;x'=1", /makes the next line/, 1],
  ["x[1..99999999]'=1", /limit/, 1],
  [`x'=${'('.repeat(5000)}`, /limit/, 1],
  ["My model;x'=1", /not a statement/, 1],
  ['par a=1', /no differential equations/, 1],
])('refuses case %#', (text, reason, line) => {
  expect(() => read(text)).toThrow(
    expect.objectContaining({ name: 'ParseError', reason: expect.stringMatching(reason), line }),
  );
});

it('answers a damaged file with a system that runs, or a ParseError that points into it', () => {
  const whole = `%[1..3]\nu[j]'=if(u[j]>1|m<2)then(sum(0,2)of(shift(u1,i')))else(mod(p,[j+1]))\n%\n${MODEL}`;
  const tokens = whole.match(/\w+|[\s\S]/g);
  const place = fc.nat(tokens.length - 1);
  const edit = fc.tuple(place, fc.oneof(fc.constantFrom('', ...tokens), fc.string({ maxLength: 2 })));
  const property = fc.property(fc.array(edit, { maxLength: 3 }), (edits) => {
    const words = [...tokens];
    for (const [at, word] of edits) words[at] = word;
    const text = words.join('');
    try {
      const { system, start } = parseOde(text);
      expect(system.jacobian(start).rows).toBe(start.length);
    } catch (error) {
      expect(error).toBeInstanceOf(ParseError);
      expect(error.line).toBeLessThanOrEqual(text.split('\n').length);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});
