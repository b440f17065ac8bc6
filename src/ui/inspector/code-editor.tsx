import { autocompletion, closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, indentWithTab } from '@codemirror/commands';
import { javascript } from '@codemirror/lang-javascript';
import { bracketMatching, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { EditorState } from '@codemirror/state';
import { Decoration, EditorView, keymap, lineNumbers, MatchDecorator } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import { useEffect, useRef } from 'react';
import { yCollab } from 'y-codemirror.next';
import type * as Y from 'yjs';
import { useFlow, useSession } from '../shell/context.ts';

interface Props {
  label: string;
  text: Y.Text;
  prose?: boolean;
}

const forScripts = () => [
  javascript({ typescript: true }),
  syntaxHighlighting(classHighlighter),
  indentOnInput(),
  bracketMatching(),
  closeBrackets(),
  autocompletion(),
];

/** Sets a template's holes and tags off from its text. */
const holes = new MatchDecorator({
  regexp: /\{\{.*?\}\}|\{%.*?%\}/g,
  decoration: Decoration.mark({ class: 'tok-keyword' }),
});
const forProse = () => EditorView.decorations.of((view) => holes.createDeco(view));

/** Edits shared text directly: keystrokes merge with others', and join the flow's own undo history. */
export default function CodeEditor({ label, text, prose }: Props) {
  const { history } = useFlow();
  const { presence } = useSession();
  const host = useRef<HTMLDivElement>(null);

  useEffect(() => {
    if (!host.current) return undefined;
    const view = new EditorView({
      parent: host.current,
      doc: text.toJSON(),
      extensions: [
        // Otherwise CodeMirror drops each \r, and its positions no longer match the shared text's.
        EditorState.lineSeparator.of('\n'),
        EditorView.contentAttributes.of({ 'aria-label': label }),
        EditorView.lineWrapping,
        EditorView.domEventHandlers({ focus: () => history.stopCapturing() }),
        lineNumbers(),
        prose ? forProse() : forScripts(),
        // Escape, then Tab, leaves the editor.
        keymap.of([...closeBracketsKeymap, ...defaultKeymap, indentWithTab]),
        yCollab(text, presence.awareness, { undoManager: history }),
      ],
    });
    return () => view.destroy();
  }, [label, text, prose, history, presence]);

  return <div className="code-editor" ref={host} />;
}
