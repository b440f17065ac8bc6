const LONGEST = 100_000;

export function TextView({ text }: { text: string }) {
  return (
    <pre className="text-view" tabIndex={0}>
      {text.slice(0, LONGEST)}
      {text.length > LONGEST && <span className="hint">{'\n'}Only the start is shown.</span>}
    </pre>
  );
}
