// One reading of the source by TypeScript serves both the declarations and the search for internal members.
import ts from 'typescript';

function fail(diagnostics: readonly ts.Diagnostic[]): never {
  const host = { getCurrentDirectory: process.cwd, getCanonicalFileName: String, getNewLine: (): string => '\n' };
  throw new Error(ts.formatDiagnostics(diagnostics, host));
}

/** Checking the types is the job of `npm run typecheck`. */
export function readProgram(tsconfig: string): ts.Program {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (fault: ts.Diagnostic): never => fail([fault]) };
  const overrides = { noCheck: true, emitDeclarationOnly: true };
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(tsconfig, overrides, host) as ts.ParsedCommandLine;
  const compilerHost = ts.createCompilerHost(options);
  compilerHost.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  return ts.createProgram(fileNames, options, compilerHost);
}

export function writeDeclarations(program: ts.Program): void {
  const { diagnostics } = program.emit();
  if (diagnostics.length > 0) fail(diagnostics);
}
