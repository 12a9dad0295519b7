"""The Tune page: what each setting of κ, λ and ξ costs."""
