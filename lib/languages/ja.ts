import { ja as zodLocale } from 'zod/v4/locales';
import type { ValidationLanguage } from '../schema/texts.js';

/** Validation messages in Japanese. */
export const ja: ValidationLanguage = {
  tag: 'ja',
  zodLocale,
  texts: {
    required: '必須項目です',
    text: 'テキストを入力してください',
    wholeNumber: '整数を入力してください（例: 12）',
    number: '数値を入力してください（例: 1.5）',
    range: '{0} から {1} までの値を入力してください',
    boolean: 'true または false を指定してください',
    date: '日付を {0} の形式で入力してください（例: {1}）',
    oneOf: '次のいずれかを指定してください: {0}',
    allowedValue: '許可されている値を指定してください',
    format: '正しい形式で入力してください',
    empty: '空欄にしてください',
    file: 'ファイルを multipart/form-data で送信してください',
    notFile: 'ファイルではなくテキストを入力してください',
    group: '項目のグループとして送信してください',
    rows: '行に番号を付けたリストとして送信してください（例: {0}）',
    tooMany: '値は {0} 個以内にしてください',
    tooComplex: '複雑すぎて検証できません',
  },
};
