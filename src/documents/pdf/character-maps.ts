// Adobe's tables for the Chinese, Japanese and Korean fonts that carry no Unicode of their own.
// They are bundled, so PDF.js's own package is needed only to build. Rare encodings are left out.
const MAPS = import.meta.glob<string>(
  [
    '../../../node_modules/pdfjs-dist/cmaps/Adobe-*-UCS2.bcmap',
    '../../../node_modules/pdfjs-dist/cmaps/Uni{JIS,GB,CNS,KS}-{UCS2,UCS2-HW,UTF16}-?.bcmap',
    '../../../node_modules/pdfjs-dist/cmaps/{*-RKSJ,EUC,GB-EUC,GBK-EUC,B5pc,ETen*-B5,KSC-EUC,KSCms-UHC*}-?.bcmap',
    '../../../node_modules/pdfjs-dist/cmaps/{H,V}.bcmap',
  ],
  { eager: true, query: '?url&inline', import: 'default' },
);

export function characterMap(filename: string): Uint8Array {
  const address = Object.entries(MAPS).find(([path]) => path.endsWith(`/${filename}`))?.[1];
  if (!address) throw new Error(`The character map ${filename} is not bundled.`);
  return Uint8Array.from(atob(address.slice(address.indexOf(',') + 1)), (byte) =>
    byte.charCodeAt(0),
  );
}
