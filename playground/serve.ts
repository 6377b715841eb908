// Serves the playground: npm run playground [-- PORT]
import { bundle } from './bundle.js';
import { serveFiles } from './server.js';

const USUAL_PORT: number = 8642;
/** In a page that is isolated from other origins, browsers round their clocks twenty times less. */
const ISOLATION: Readonly<Record<string, string>> = {
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
};
const given: string | undefined = process.argv[2];

try {
  if (given !== undefined && !(/^\d+$/.test(given) && Number(given) < 2 ** 16)) {
    throw new RangeError(`The port must be a whole number from 0 to 65535, but is "${given}".`);
  }
  const files = await bundle();
  const { url } = await serveFiles(files, Number(given ?? USUAL_PORT), ISOLATION).catch(
    (error: NodeJS.ErrnoException) => {
      if (given === undefined && error.code === 'EADDRINUSE') return serveFiles(files, 0, ISOLATION);
      throw error;
    },
  );
  console.log(`The playground is at ${url} (Ctrl-C ends it).`);
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
