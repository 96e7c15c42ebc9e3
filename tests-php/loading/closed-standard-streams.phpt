--TEST--
What a command prints never goes into the table, although it was started without its output
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Cache\Test\Visitor;

require __DIR__ . '/../support/autoload.php';

$visitor = new Visitor();
$visitor->start('ZM\Store\LightCache::set("key", "shared"); echo "text";', ['sh', '-c', 'exec "$@" <&- >&- 2>&-', 'sh'])->wait();
Show::fact('read', $visitor->read());
?>
--EXPECT--
read: "shared"
