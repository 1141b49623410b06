"""A made-up shop in RDF, and query mixes on it, after the Berlin SPARQL Benchmark as Martin et al. use it."""

import random
from collections.abc import Iterator

PREFIX = "PREFIX : <http://example.org/> "
PRODUCTS, TYPES, OFFERS_EACH, REVIEWS_EACH = 5000, 100, 5, 2
QUERIES_A_MIX = 25

TEMPLATES = [
    "SELECT ?p ?label {{ ?p a :type{type} ; :label ?label ; :weight ?w FILTER(?w > {number}) }}",
    "SELECT ?p ?w {{ ?p a :type{type} ; :label ?label ; :weight ?w FILTER(?w < {number}) }} ORDER BY ?w ?p LIMIT 10",
    "SELECT ?property ?value {{ :product{product} ?property ?value }}",
    "SELECT ?label {{ :product{product} :label ?label }}",
    "SELECT ?offer ?price {{ ?offer :product :product{product} ; :price ?price FILTER(?price < {number}) }}",
    "SELECT ?text ?stars {{ ?review :about :product{product} ; :text ?text OPTIONAL {{ ?review :stars ?stars }} }}",
    "SELECT (AVG(?price) AS ?mean) {{ ?offer :product ?p ; :price ?price . ?p a :type{type} }}",
    "SELECT ?p ?offer ?price {{ ?p a :type{type} . ?offer :product ?p ; :price ?price FILTER(?price < {number}) }}",
]


def offer(draw: random.Random, name: str, product: int) -> str:
    return f":offer{name} :product :product{product} ; :price {draw.randrange(2000)} ; :vendor :vendor{draw.randrange(50)} ."


def turtle() -> Iterator[str]:
    draw = random.Random(1)
    yield "@prefix : <http://example.org/> ."
    for product in range(PRODUCTS):
        yield f':product{product} a :type{product % TYPES} ; :label "product {product}" ; :weight {draw.randrange(2000)} .'
        yield from (offer(draw, f"{product}-{number}", product) for number in range(OFFERS_EACH))
        for number in range(REVIEWS_EACH):
            stars = f"; :stars {draw.randrange(6)}" if number else ""
            yield f':review{product}-{number} :about :product{product} ; :text "review {number} of {product}" {stars} .'


def rank(draw: random.Random, shape: float, count: int) -> int:
    """Draws from 0 to count - 1 by a Pareto distribution, or uniformly if `shape` is 0."""
    while shape and (value := int(draw.paretovariate(shape)) - 1) >= count:
        pass
    return value if shape else draw.randrange(count)


def query(draw: random.Random, shape: float) -> str:
    product, kind = rank(draw, shape, PRODUCTS), rank(draw, shape, TYPES)
    return draw.choice(TEMPLATES).format(product=product, type=kind, number=(1000 + 70 * rank(draw, shape, 200)) % 2000)


def mixes(count: int, shape: float, update_every: int) -> Iterator[tuple[str, str]]:
    """Yields requests, each as "query" or "update" and its text. An update adds two offers: six triples."""
    draw = random.Random(2)
    for mix in range(1, count + 1):
        yield from (("query", query(draw, shape)) for _ in range(QUERIES_A_MIX))
        if update_every and mix % update_every == 0:
            offers = " ".join(offer(draw, f"new{mix}-{number}", draw.randrange(PRODUCTS)) for number in range(2))
            yield "update", f"INSERT DATA {{ GRAPH :added {{ {offers} }} }}"
