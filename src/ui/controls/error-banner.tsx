export function ErrorBanner({ text }: { text: string }) {
  return (
    <p className="banner" data-tone="bad">
      {text}
    </p>
  );
}
