signatories: []
documents: []
abbreviations: []
outsiders: []
