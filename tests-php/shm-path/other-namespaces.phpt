--TEST--
Mount, IPC, network and user namespaces make no difference
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessAllowed('unshare --mount --ipc --net true');
ZM\Cache\Test\Skip::unlessAllowed('unshare --map-root-user true');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Cache\Test\Visitor;

require __DIR__ . '/../support/autoload.php';

$visitor = new Visitor();
$holder = $visitor->hold();
foreach (['--mount', '--ipc', '--net', '--user', '--map-root-user'] as $option) {
    Show::fact($option, $visitor->read(['unshare', $option]));
}
?>
--EXPECT--
--mount: "shared"
--ipc: "shared"
--net: "shared"
--user: "shared"
--map-root-user: "shared"
