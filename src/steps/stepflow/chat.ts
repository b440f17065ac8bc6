import { z } from 'zod';
import { textOf } from '../card-text.ts';
import { defineBuiltin, optional } from './builtin.ts';

export const createMessages = defineBuiltin('create_messages', {
  title: 'Write a prompt',
  description: 'Makes the list of messages that a chat model takes.',
  family: 'AI',
  input: z.object({
    user_prompt: z.string().meta({ title: 'Prompt', description: 'What the model is asked.' }),
    system_instructions: optional(z.string()).meta({
      title: 'Instructions',
      description: 'How the model should behave. They come first, as the system message.',
    }),
  }),
  output: z.unknown().meta({ description: '`{ messages: [{ role, content }] }`.' }),
  wire: 'user_prompt',
  describe: ({ user_prompt }) => textOf(user_prompt),

  run({ user_prompt, system_instructions: content }) {
    const system = content === undefined ? [] : [{ role: 'system', content }];
    return Promise.resolve({ messages: [...system, { role: 'user', content: user_prompt }] });
  },
});

const message = z.object({
  role: z.enum(['system', 'developer', 'user', 'assistant']).meta({ title: 'Role' }),
  content: z.string().meta({ title: 'Text', computed: true }),
});

const input = z.object({
  messages: z.array(message).min(1).meta({ title: 'Messages', description: 'The chat so far.' }),
  model: optional(z.string()).meta({
    title: 'Model',
    description: 'If left out, `OPENAI_MODEL`, or else gpt-4o-mini.',
  }),
  base_url: optional(z.string()).meta({
    title: 'Base URL',
    description: "If left out, `OPENAI_BASE_URL`, or else OpenAI's. A browser needs it.",
    placeholder: 'http://localhost:11434/v1',
  }),
  api_key: optional(z.string()).meta({
    title: 'API key',
    description: 'Best a secret. If left out, `OPENAI_API_KEY`, unless the step has a `base_url`.',
  }),
  max_tokens: optional(z.int().min(1)).meta({
    title: 'Most tokens',
    description: 'The longest that the answer may be.',
    advanced: true,
  }),
  temperature: optional(z.number().min(0)).meta({
    title: 'Temperature',
    description: 'Higher is more random.',
    advanced: true,
  }),
});

export type ChatInput = z.output<typeof input>;

export const openai = defineBuiltin('openai', {
  title: 'Ask a chat model',
  description: "Sends messages to OpenAI, or to any server that has OpenAI's chat completions API.",
  family: 'AI',
  input,
  output: z.unknown().meta({ description: "`{ response }`, the text of the model's answer." }),
  initial: { messages: [{ role: 'user', content: '' }] },
  secrets: { fields: ['api_key'], address: 'base_url' },
  // Asking again costs tokens, but changes nothing.
  effects: () => 'idempotent',
  describe: ({ model }) => textOf(model),
  run: async (given, context) => (await import('./completion.ts')).complete(given, context),
});
