// Reads what the package exports, with its doc comments, through the TypeScript compiler.
import path from 'node:path';
import ts from 'typescript';
import { root } from '../stamps.js';

const SOURCE = path.join(root, 'src');

/**
 * One entry for each export: { name, topic, isValue, text, code, parameters, returns, fields, examples, mentions }.
 * The topic is the folder whose public.ts exports it, or `notebook`. `mentions` names the types of ours that its
 * signature uses, each with whether it is exported.
 */
export function readExports() {
  const { config } = ts.readConfigFile(path.join(root, 'tsconfig.json'), ts.sys.readFile);
  const program = ts.createProgram(
    [path.join(SOURCE, 'index.ts')],
    ts.parseJsonConfigFileContent(config, ts.sys, root).options,
  );
  const checker = program.getTypeChecker();
  const resolve = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const exportsOf = (file) => checker.getExportsOfModule(checker.getSymbolAtLocation(file));

  const topics = new Map();
  for (const file of program.getSourceFiles().filter(isOurs)) {
    if (path.basename(file.fileName) !== 'public.ts') continue;
    for (const symbol of exportsOf(file)) topics.set(resolve(symbol), path.basename(path.dirname(file.fileName)));
  }
  const all = exportsOf(program.getSourceFile(path.join(SOURCE, 'index.ts')));
  const context = { checker, resolve, exported: new Set(all.map(resolve)) };
  return all
    .map((alias) => ({
      name: alias.name,
      topic: topics.get(resolve(alias)) ?? 'notebook',
      ...describeExport(resolve(alias), context),
    }))
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
}

function isOurs(node) {
  return path.resolve(node.getSourceFile().fileName).startsWith(SOURCE + path.sep);
}

function describeExport(symbol, context) {
  const { checker } = context;
  const [declaration] = symbol.declarations;
  const type = checker.getTypeOfSymbol(symbol);
  const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()].filter((one) => one.declaration);
  const isValue = Boolean(symbol.flags & ts.SymbolFlags.Value);
  const tags = (name) => symbol.getJsDocTags(checker).filter((tag) => tag.name === name);
  const parameters = signatures.flatMap((signature) =>
    signature.parameters.map((one) => describeParameter(one, checker)),
  );
  const hasFields = ts.isInterfaceDeclaration(declaration) || ts.isClassDeclaration(declaration);
  const isRecord = ts.isTypeAliasDeclaration(declaration) && ts.isIntersectionTypeNode(declaration.type);
  return {
    isValue,
    text: comment(symbol, checker),
    code: codeOf(symbol, signatures, checker),
    parameters: parameters.filter(({ name }, i) => parameters.findIndex((other) => other.name === name) === i),
    returns: tags('returns').map((tag) => ts.displayPartsToString(tag.text))[0],
    fields: hasFields || isRecord ? describeFields(checker.getDeclaredTypeOfSymbol(symbol), checker) : [],
    examples: tags('example').map((tag) => ts.displayPartsToString(tag.text).trim()),
    mentions: mentionedTypes(symbol, context),
  };
}

function comment(symbol, checker) {
  return ts.displayPartsToString(symbol.getDocumentationComment(checker)).replace(/^- /, '').trim();
}

const printer = ts.createPrinter({ removeComments: true });

function print(node) {
  return printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
}

/** The declaration without its body, its default values and its comments. An interface has its fields in a table. */
function codeOf(symbol, signatures, checker) {
  const [declaration] = symbol.declarations;
  const expanded = (type) =>
    checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.InTypeAlias);
  if (ts.isInterfaceDeclaration(declaration)) return undefined;
  if (ts.isTypeAliasDeclaration(declaration)) {
    // `typeof LIST` would name a value that the reader cannot see.
    if (!/\btypeof\b/.test(print(declaration))) return print(declaration).replace(/^export /, '');
    return `type ${symbol.name} = ${expanded(checker.getDeclaredTypeOfSymbol(symbol))};`;
  }
  if (signatures.length === 0) return `const ${symbol.name}: ${expanded(checker.getTypeOfSymbol(symbol))};`;
  const lines = signatures.map((signature) => {
    const { typeParameters, parameters, type } = signature.declaration;
    const list = parameters.map((parameter, i) => {
      const mark = checker.isOptionalParameter(parameter) && !parameter.dotDotDotToken ? '?' : '';
      const name = parameterName(signature.parameters[i]);
      return `${parameter.dotDotDotToken ? '...' : ''}${name}${mark}: ${typeText(signature.parameters[i], checker)}`;
    });
    if (ts.isClassDeclaration(declaration)) return `constructor(${list.join(', ')});`;
    const generics = typeParameters ? `<${typeParameters.map(print).join(', ')}>` : '';
    const returned = type ? print(type) : checker.typeToString(signature.getReturnType());
    return `function ${symbol.name}${generics}(${list.join(', ')}): ${returned};`;
  });
  if (!ts.isClassDeclaration(declaration)) return lines.join('\n');
  return `class ${symbol.name} ${(declaration.heritageClauses ?? []).map(print).join(' ')} {${lines.join('\n')}}`;
}

function typeText(symbol, checker) {
  const [declaration] = symbol.declarations;
  const written = !ts.isMethodSignature(declaration) && !ts.isMethodDeclaration(declaration) && declaration.type;
  const text = written
    ? print(written)
    : checker.typeToString(checker.getTypeOfSymbol(symbol), undefined, ts.TypeFormatFlags.NoTruncation);
  return text.replace(/\s+/g, ' ').replaceAll('; }', ' }').replaceAll('[ ', '[').replaceAll(' ]', ']');
}

/** A destructured argument has the name that its `@param` gives it. */
function parameterName(symbol) {
  const declaration = symbol.valueDeclaration;
  if (ts.isIdentifier(declaration.name)) return symbol.name;
  return ts.getJSDocParameterTags(declaration)[0]?.name.getText() ?? 'options';
}

function describeParameter(symbol, checker) {
  const declaration = symbol.valueDeclaration;
  const name = parameterName(symbol);
  // The comment of a constructor's argument may stand on its class.
  const tags = [declaration.parent, declaration.parent.parent].flatMap((owner) => ts.getJSDocTags(owner));
  const tag = tags.find((one) => ts.isJSDocParameterTag(one) && one.name.getText() === name);
  const text = (ts.getTextOfJSDocComment(tag?.comment) ?? '').replace(/^- /, '');
  const initial = declaration.initializer && checker.getTypeAtLocation(declaration.initializer);
  const isOptions = /options$/i.test(name) || (declaration.type && ts.isTypeLiteralNode(declaration.type));
  const type = checker.getNonNullableType(checker.getTypeOfSymbol(symbol));
  return {
    name,
    text,
    initial: initial?.isLiteral() ? checker.typeToString(initial) : undefined,
    fields: isOptions ? describeFields(type, checker).sort((a, b) => a.optional - b.optional) : [],
  };
}

function describeFields(type, checker) {
  const isPublic = (field) =>
    field.declarations?.some(isOurs) &&
    !field.name.startsWith('#') &&
    !(ts.getCombinedModifierFlags(field.declarations[0]) & ts.ModifierFlags.NonPublicAccessibilityModifier);
  return checker
    .getPropertiesOfType(type)
    .filter(isPublic)
    .map((field) => ({
      name: field.name.replace(/^__@(\w+)@\d+$/, '[Symbol.$1]'),
      optional: Boolean(field.flags & ts.SymbolFlags.Optional),
      type: typeText(field, checker),
      text: comment(field, checker),
    }));
}

function mentionedTypes(symbol, { checker, resolve, exported }) {
  const found = new Map();
  const visit = (node) => {
    const isHidden = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private;
    if (ts.isBlock(node) || isHidden || (node.name && ts.isPrivateIdentifier(node.name))) return;
    if (node === node.parent.initializer && !ts.isFunctionLike(node)) return;
    const name = ts.isTypeReferenceNode(node)
      ? node.typeName
      : ts.isExpressionWithTypeArguments(node) && node.expression;
    const target = name && checker.getSymbolAtLocation(name) && resolve(checker.getSymbolAtLocation(name));
    if (target?.declarations?.some(isOurs) && !(target.flags & ts.SymbolFlags.TypeParameter) && target !== symbol) {
      found.set(target.name, exported.has(target));
    }
    ts.forEachChild(node, visit);
  };
  symbol.declarations.forEach(visit);
  return [...found].map(([name, isExported]) => ({ name, isExported }));
}
