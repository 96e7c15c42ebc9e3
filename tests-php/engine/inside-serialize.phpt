--TEST--
A value stored from within another serialization does not share that one's back-references
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

error_reporting(E_ALL & ~E_DEPRECATED);
eval('final class Outer implements Serializable {
    public $copy;
    public function serialize() {
        (new ZM\Cache\SimpleCache())->set("key", [$GLOBALS["shared"], $GLOBALS["shared"]]);
        return "";
    }
    public function unserialize($data) { $this->copy = (new ZM\Cache\SimpleCache())->get("key"); }
}');
$shared = (object) ['n' => 1];
[$first, $outer, $last] = unserialize(serialize([$shared, new Outer(), $shared]));
Show::fact('each keeps its own identities', $first === $last, $outer->copy, $outer->copy[0] === $outer->copy[1], $outer->copy[0] === $first);
Show::fact('read outside', (new SimpleCache())->get('key'));
?>
--EXPECT--
each keeps its own identities: true [{"n":1},{"n":1}] true false
read outside: [{"n":1},{"n":1}]
