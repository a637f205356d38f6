;;; lfgc.el --- Start `lfgc lsp' for grammars and suites  -*- lexical-binding: t -*-

;; Eglot is part of Emacs 29 and later; before that, install it.
(require 'eglot)

(define-derived-mode lfgc-mode prog-mode "LFG"
  "Major mode for LFG grammars and their suites."
  (setq-local comment-start "// "))

(add-to-list 'auto-mode-alist '("\\.\\(lfg\\(\\.glue\\|\\.new\\)?\\|suite\\)\\'" . lfgc-mode))
(add-to-list 'eglot-server-programs '(lfgc-mode . ("lfgc" "lsp")))
(add-hook 'lfgc-mode-hook #'eglot-ensure)

(provide 'lfgc)
