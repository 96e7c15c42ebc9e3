--TEST--
After a class has changed, a read gives what unserialize() would, or a miss, cold and hot
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Hot;

require __DIR__ . '/../support/autoload.php';

$cache = new SimpleCache();
$enum = 'enum E { case X; }';
$part = 'interface I {} class P {} class C extends P implements I {}';
$class = fn (string $members) => "class A { $members public ?P \$p = null; public ?I \$i = null; public \$e; }";
$usual = $class('public $a; protected int $b = 0; private $c = "c";');
$text = (new Fork(function () use ($cache, $enum, $part, $usual): string {
    eval("$enum $part $usual");
    $object = new A();
    (fn () => [$this->a, $this->b, $this->p, $this->i, $this->e] = ['a', 2, new C(), new C(), E::X])->call($object);
    $cache->set('k', $object);
    return serialize($object);
}))->result();

$deployments = [
    'none' => "$enum $part $usual",
    'reordered' => "$enum $part " . $class('private $c; protected int $b; public $a;'),
    'added' => "$enum $part " . $class('public $new = 5; public $a; protected int $b; private $c;'),
    'removed' => "$enum $part " . $class('protected int $b; private $c;'),
    'renamed' => "$enum $part " . $class('public $z; protected int $b; private $c;'),
    'visibility' => "$enum $part " . $class('private $a; public int $b; protected $c;'),
    'wider type' => "$enum $part " . $class('public $a; protected float $b; private $c;'),
    'other type' => "$enum $part " . $class('public $a; protected string $b; private $c;'),
    'new hook' => "$enum $part " . $class('public $a; protected int $b; private $c; function __wakeup() { $this->a = 1; }'),
    'new format' => "$enum $part " . $class('public $a; protected int $b; private $c; function __unserialize($d) { $this->a = count($d); }'),
    'abstract' => "$enum $part abstract $usual",
    'other parent' => "$enum interface I {} class P {} class C implements I {} $usual",
    'no interface' => "$enum interface I {} class P {} class C extends P {} $usual",
    'lost case' => "enum E { case Y; } $part $usual",
    'no enum' => "class E { const X = 1; } $part $usual",
    'lost class' => "$enum interface I {} class P {} $usual",
];
foreach ($deployments as $change => $code) {
    echo "$change: ", (new Fork(function () use ($cache, $code, $text): string {
        eval($code);
        try {
            $expected = @unserialize($text) ?: null;
        } catch (Error) {
            $expected = null;
        }
        $reads = @Hot::coldAndHot($cache->get(...), 'k');
        $differing = array_filter($reads, fn ($got) => serialize($got) !== serialize($expected));
        return $differing ? 'differs when ' . key($differing) : ($expected ? 'hit' : 'miss');
    }))->result(), "\n";
}
?>
--EXPECT--
none: hit
reordered: hit
added: hit
removed: hit
renamed: hit
visibility: hit
wider type: hit
other type: miss
new hook: hit
new format: hit
abstract: miss
other parent: miss
no interface: miss
lost case: miss
no enum: miss
lost class: miss
